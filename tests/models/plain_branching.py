"""A system as a plain loop over a string: an independent result, and the benchmark's baseline."""


def grow(rules, cycles):
    successors, word = dict(zip((f"{n:03b}" for n in range(8)), rules.split("."), strict=True)), "1"
    for _ in range(cycles):
        rights, right, saved = [], "1", []
        for letter in reversed(word):
            rights.append(right)
            if letter == "]":
                saved.append(right)
            right = "1" if letter == "]" else saved.pop() if letter == "[" else letter
        made, left = [], "1"
        for letter, right in zip(word, reversed(rights), strict=True):
            if letter in "01":
                made.append(successors[left + letter + right])
                left = letter
            else:
                made.append(letter)
                saved.append(left) if letter == "[" else (left := saved.pop())
        word = "".join(made)
    return word
