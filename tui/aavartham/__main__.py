import sys

from aavartham.cli import main

sys.exit(main())
