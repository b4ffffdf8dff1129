from config.moved import keep_old_names

__version__ = "1.4.0"

keep_old_names()
