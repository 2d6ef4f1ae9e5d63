import pytest

from tests.deployment.on_loopback import deployed


@pytest.fixture(scope="package")
def site():
    with deployed() as deployment:
        deployment.start(0, 1)  # Together and on an empty database, so that they race to migrate it and load the demo.
        deployment.read_passwords()
        yield deployment
