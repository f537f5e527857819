"""The products that span asset classes, and the last resort for a trade that fits none.

Start with `declarations.py`, which is the multi-asset product of the DSB's Change Request Form.
"""
