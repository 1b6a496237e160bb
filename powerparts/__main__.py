from powerparts._cli import main

raise SystemExit(main())
