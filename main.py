"""CallRoster: with no verb it opens the window, with a verb it runs the command line."""

from ui.launch import main

if __name__ == "__main__":
    raise SystemExit(main())
