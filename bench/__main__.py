"""Run a benchmark suite: python3 -m bench SUITE [options]."""

import argparse
import importlib
import pkgutil
import sys
from types import ModuleType

import bench
from bench.options import BenchError, add_common_arguments


def suites() -> list[ModuleType]:
    """A suite is a module with a docstring, add_arguments(parser) and run(args)."""
    names = [found.name for found in pkgutil.iter_modules(bench.__path__)]
    modules = [importlib.import_module(f"bench.{name}") for name in names if name != "__main__"]
    return [module for module in modules if hasattr(module, "add_arguments")]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    commands = parser.add_subparsers(dest="suite", required=True)
    for suite in suites():
        name = suite.__name__.removeprefix("bench.").replace("_", "-")
        headline = (suite.__doc__ or "").splitlines()[0]
        command = commands.add_parser(name, help=headline, description=suite.__doc__)
        add_common_arguments(command)
        suite.add_arguments(command)
        command.set_defaults(run=suite.run)
    args = parser.parse_args()
    try:
        if not args.binary.is_file():
            raise BenchError(f"there is no {args.binary}; run `make build`, or give --binary")
        if not args.data.is_dir():
            raise BenchError(f"there is no {args.data}; give the benchmark files with --data")
        args.run(args)
    except (BenchError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
