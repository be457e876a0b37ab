-- Written by `python -m scripts.generate`.
return {
  picture = ".face",
  all = {
    {
      id = "ae",
      name = "AE",
      extensions = { "ae" },
      headers = { "ae" },
      has_assignment = true,
      offers_dynamic_scoping = false,
    },
    {
      id = "fae",
      name = "FAE",
      extensions = { "fae" },
      headers = { "fae" },
      has_assignment = true,
      offers_dynamic_scoping = true,
    },
    {
      id = "lfae",
      name = "LFAE",
      extensions = { "lfae" },
      headers = { "lfae" },
      has_assignment = true,
      offers_dynamic_scoping = false,
    },
    {
      id = "rfae",
      name = "RFAE",
      extensions = { "rfae" },
      headers = { "rfae", "fae + conditionals" },
      has_assignment = true,
      offers_dynamic_scoping = true,
    },
    {
      id = "minifsharp",
      name = "MiniFSharp",
      extensions = { "mfs", "minifsharp" },
      headers = { "minifsharp" },
      has_assignment = true,
      offers_dynamic_scoping = false,
    },
  },
}
