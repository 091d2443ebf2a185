"""Calls the plain tests in the given files, without the cost of starting pytest."""
import importlib
import resource
import sys

resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
sys.path.insert(0, '.')
for path in sys.argv[1:]:
    folder, name = path[:-3].rsplit('/', 1)
    sys.path.insert(0, folder)
    for key, value in list(vars(importlib.import_module(name)).items()):
        if key.startswith('test_'):
            value()
        elif key.startswith('Test'):
            for method in dir(value):
                if method.startswith('test_'):
                    getattr(value(), method)()
