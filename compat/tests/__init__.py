"""Today's code beside the release. `scripts/test-release` runs these tests."""
