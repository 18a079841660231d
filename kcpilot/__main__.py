from kcpilot.cli import main

raise SystemExit(main())
