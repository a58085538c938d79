"""The entry point of the command."""

import gc


def main() -> None:
    # Modules live until the end, so the collector need never search them.
    gc.disable()
    from twinless import _cli, _memory

    gc.freeze()
    gc.enable()
    _memory.pool()
    _cli.main()


if __name__ == "__main__":
    main()
