"""Users, their roles and their API tokens, and the gate that every request passes.

Start with `gate.py`. A view says who may use it with an `Access`, from `access.py`.
"""
