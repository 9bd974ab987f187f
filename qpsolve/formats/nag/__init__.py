"""The data files of the NAG example programs. docs/formats.md lists their items.

`reader` finds the title and the options; `dense` and `sparse` take the items from `list_directed`.
"""
