from config.moved import keep_old_names

__version__ = "1.3.0"

keep_old_names()
