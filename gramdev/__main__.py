from gramdev.cli.main import main

raise SystemExit(main())
