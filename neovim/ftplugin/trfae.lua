-- Written by `python -m scripts.generate`.
require("cose212.buffers").set_options()
