"""A plain interpreter of book notation's meaning, on lists, to test the engine against.

A module is (name, values). A rule is a dict; its formulas are Python's, which `text` writes out.
"""


def show(word):
    return "".join(n + (f"({','.join(f'{v:g}' for v in vs)})" if vs else "") for n, vs in word)


def text(rule):
    def part(modules):
        return "".join(n + (f"({','.join(xs)})" if xs else "") for n, xs in modules)

    left = f"{part(rule['left'])} {'<<' if rule['new'] else '<'} " if rule["left"] else ""
    right = f" > {part(rule['right'])}" if rule["right"] else ""
    return f"{left}{part(rule['own'])}{right} : {rule['test']} --> {part(rule['then']) or '*'}"


def towards_root(word, ignore, end):
    depth = 0
    for name, values in reversed(word):
        depth = max(0, depth + (name == "]") - (name == "["))
        if depth == 0 and name not in "[]" + ignore:
            yield name, values
    yield from end


def towards_tip(word, ignore, end):
    depth = 0
    for name, values in word:
        depth += (name == "[") - (name == "]")
        if depth < 0:
            break
        if depth == 0 and name not in "[]" + ignore:
            yield name, values
    yield from end


def bind(pattern, modules, scope):
    modules = iter(modules)
    for name, formals in pattern:
        found, values = next(modules, (None, ()))
        if found != name or len(values) != len(formals):
            return False
        scope.update(zip(formals, values, strict=True))
    return True


def rewrite(rules, module, word, i, made, ignore, end):
    """The successor of the first rule that applies, and how many modules it replaces."""
    for rule in sorted(rules, key=lambda rule: not (rule["left"] or rule["right"])):
        scope, count = {}, len(rule["own"])
        behind = towards_root(made if rule["new"] else word[:i], ignore, end)
        if (
            bind(rule["own"], [module, *word[i + 1 :]], scope)
            and bind(rule["left"][::-1], behind, scope)
            and bind(rule["right"], towards_tip(word[i + count :], ignore, end), scope)
            and eval(rule["test"], scope)
        ):
            return [(n, tuple(float(eval(x, scope)) for x in xs)) for n, xs in rule["then"]], count
    return None, 1


def step(word, rules, decomposition, depth, ignore, environment):
    end, made, i = [(environment, ())] if environment else [], [], 0

    def add(module, levels):
        parts, _ = rewrite(decomposition if levels else [], module, word, i, made, ignore, end)
        if parts is None:
            made.append(module)
        for part in parts or ():
            add(part, levels - 1)

    while i < len(word):
        if word[i][0] == "%":
            level = 0
            while i < len(word) and (level or word[i][0] != "]"):
                level, i = level + (word[i][0] == "[") - (word[i][0] == "]"), i + 1
            continue
        successor, count = rewrite(rules, word[i], word, i, made, ignore, end)
        for module in [word[i]] if successor is None else successor:
            add(module, depth)
        i += count
    return made
