import sys

from dispatch_gui.ui.shell import main

sys.exit(main())
