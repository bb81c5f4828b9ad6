"""The modules that integrations written for Tracecat import."""

import contextlib
import importlib.machinery
import sys
import types


class Registry:
    def __init__(self):
        self.options = {}

    def register(self, *, description, **options):
        def decorate(function):
            self.options[function] = {"description": description, **options}
            return function

        return decorate


registry = Registry()


class RegistrySecret(types.SimpleNamespace):
    pass


class RegistryOAuthSecret(types.SimpleNamespace):
    def __init__(self, *, provider_id, grant_type, optional=False, type="oauth"):
        super().__init__(type=type, provider_id=provider_id, grant_type=grant_type, optional=optional)

    @property
    def name(self):
        return f"{self.provider_id}_oauth"

    @property
    def token_name(self):
        return f"{self.provider_id.upper()}_{'USER' if self.grant_type == 'authorization_code' else 'SERVICE'}_TOKEN"


class RegistryActionError(Exception):
    pass


class SecretNotFoundError(Exception):
    pass


class Hint:
    """Says how an editor should show a parameter, and so does nothing here."""

    def __init__(self, *_, **__):
        pass


class Doc:
    def __init__(self, documentation):
        self.documentation = documentation


class Logger:
    """Takes any level, and prints."""

    def bind(self, **_):
        return self

    def __getattr__(self, level):
        def log(message, *values, **fields):
            print(f"{level}: {message}", *values, *(f"{key}={value!r}" for key, value in fields.items()))

        return log


secrets = {}


@contextlib.contextmanager
def secrets_in_force(values):
    secrets.update(values)
    try:
        yield
    finally:
        secrets.clear()


def get_secret(key):
    if key not in secrets:
        raise SecretNotFoundError(f"no declared secret has the key {key!r}")
    return secrets[key]


def get_secret_or_default(key, default=None):
    return secrets.get(key, default)


def secrets_declared_by(function):
    while function not in registry.options:
        function = function.__wrapped__
    return [each if isinstance(each, str) else vars(each) for each in registry.options[function].get("secrets") or []]


class TypingExtensionsFallback:
    """Asked last, so it is used only when the real package is missing."""

    def find_spec(self, name, *_):
        return importlib.machinery.ModuleSpec(name, self) if name == "typing_extensions" else None

    def create_module(self, _spec):
        return None

    def exec_module(self, module):
        import typing

        vars(module).update({name: getattr(typing, name) for name in typing.__all__}, Doc=Doc)


def add_doc_to_old_typing_extensions():
    import typing_extensions

    vars(typing_extensions).setdefault("Doc", Doc)


def supply(name, **members):
    module = sys.modules[name] = types.ModuleType(name)
    vars(module).update(members, __path__=[], __spec__=importlib.machinery.ModuleSpec(name, None))
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(sys.modules[parent], child, module)


def install():
    supply("tracecat")
    supply("tracecat.integrations")
    supply("tracecat.integrations._registry", registry=registry)
    supply(
        "tracecat_registry",
        registry=registry,
        RegistrySecret=RegistrySecret,
        RegistryOAuthSecret=RegistryOAuthSecret,
        SecretNotFoundError=SecretNotFoundError,
        RegistryActionError=RegistryActionError,
        logger=Logger(),
    )
    supply("tracecat_registry.secrets", get=get_secret, get_or_default=get_secret_or_default)
    supply("tracecat_registry.fields", Code=Hint, TextArea=Hint)
    sys.meta_path.append(TypingExtensionsFallback())
    add_doc_to_old_typing_extensions()
