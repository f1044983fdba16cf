"""Tests of the manifests and the Python client. `scripts/test-deploy` runs them."""
