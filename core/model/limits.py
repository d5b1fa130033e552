"""How large an input may be. Each limit is far above real use; docs/files.md lists them."""

MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 2_000_000
MAX_CELLS = 20_000_000  # the rectangles in use on the sheets of one file
MAX_LINE_BYTES = 2_000_000  # in a text file
MAX_ROSTER_CELLS = 1_000_000
MAX_PEOPLE = 5_000  # named people; open lines are bounded by MAX_AGENTS
MAX_AGENTS = 10_000  # on the phones at one time
MAX_TOURS = 100_000
MAX_SCENARIOS = 20_000
MAX_SHIFT_TYPES = 50
MAX_BREAK_ROWS = 20
MAX_CALLS = 1_000_000  # in one interval
MAX_MONEY = 1e12
MAX_NAME_LENGTH = 200
