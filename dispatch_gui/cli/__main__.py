import sys

from dispatch_gui.cli import main

sys.exit(main())
