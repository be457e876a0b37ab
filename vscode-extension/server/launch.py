"""Start the bundled language server.

The extension runs this file with `python -I -S`, so the import path holds the standard library
alone: neither the workspace nor the user's packages can shadow the bundle.
"""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).with_name("packages")))

    from cose212_server.launch import serve

    sys.exit(serve())
