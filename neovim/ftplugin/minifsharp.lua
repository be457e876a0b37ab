require("cose212.buffers").set_options()
