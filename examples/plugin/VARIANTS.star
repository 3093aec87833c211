"""Two programs that share some code, declared with a plugin."""

load(":components.star", "component")

words = model.element("words", model.Set, src_dirs = ["src/words"])

component("greet", sources = {"words": words, "sh": ["src/greet"]}, binaries = {
    "debug": {"settings": {"trace": True}},
    "german": {"settings": {"language": "de"}},
})

part = component("part", sources = {"words": words, "sh": ["src/part"]})
part.configure(binaries = ["release"])
