import sys

from gearsolid.cli import main

sys.exit(main())
