"""Machine checks of the results in Zhang and Grossi, "Power in Liquid Democracy"."""

MODULES = (
    "examples",
    "definitions",
    "lemma1",
    "theorem1",
    "facts",
    "theorem2",
    "theorem3",
    "lemmas3to5",
    "lemma6",
    "hoeffding",
    "structure",
)
