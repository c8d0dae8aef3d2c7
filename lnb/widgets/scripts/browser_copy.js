// A browser may refuse to store anything. The file beside the notebook then has to do.

function read(key) {
  try {
    return localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

function write(key, text) {
  try {
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
  } catch {}
}

function render({ model, el }) {
  if (!model.get("key")) return;
  const key = `lnb-resume:${model.get("key")}`;
  const typingKey = `${key}:typing`;
  const unheard = {};

  const keepText = () => model.get("is_heard") && write(key, model.get("text"));
  const keepTyping = () => write(typingKey, Object.keys(unheard).length ? JSON.stringify(unheard) : "");
  const typed = ({ target, detail: { name, text } }) => {
    if (!el.closest(".lnb")?.contains(target)) return;
    if (text === null) delete unheard[name];
    else unheard[name] = text;
    keepTyping();
  };
  model.on("change:text", keepText);
  model.on("change:is_heard", () => {
    keepText();
    keepTyping();
  });
  window.addEventListener("lnb-typing", typed);
  if (!model.get("is_heard")) model.send({ text: read(key), typed: JSON.parse(read(typingKey) || "{}") });
  return () => window.removeEventListener("lnb-typing", typed);
}

export default { render };
