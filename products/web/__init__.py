"""The pages that analysts work in.

Start with `urls.py`. `home.py` reads a trade's words, and `request_form.py` builds each product's
form from its declaration. The HTML is in the `templates` folder at the top of the project.
"""
