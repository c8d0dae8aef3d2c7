"""Daily mean temperatures, from the files of weather services, crop models and loggers.

`splitting` makes rows of a text, `rows` tells those of data from the header, and `finding` makes
the table. `headings` guesses the part that each column plays. `moments` and `temperatures` read
those columns, `daily` makes days of them, and `season` chooses among the days.
"""

from lnb.io.weather.reader import for_a_crop, read_weather

__all__ = ["for_a_crop", "read_weather"]
