import sys

from dispatch_gui.ui.launch import main

sys.exit(main())
