"""Open the dashboard. Streamlit's own flags, such as --server.port, are passed on."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(passes_flags_on=True)


def run(args: argparse.Namespace) -> None:
    from drt_core.dashboard.hosting.server import serve

    serve(args.flags)
