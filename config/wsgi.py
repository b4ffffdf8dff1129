import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = get_wsgi_application()

# Import every view now, so that no student waits for it. What is loaded by then stays for good,
# and the garbage collector need not go through it again and again.
get_resolver().check()
gc.freeze()
gc.set_threshold(10_000)  # one page makes thousands of objects, and nearly all go without the collector
