import gc
import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kcpilot.settings")

application = get_wsgi_application()

# With the code loaded and set aside, a full garbage collection no longer stalls a page by walking through it.
import_module("kcpilot.urls")
gc.freeze()
