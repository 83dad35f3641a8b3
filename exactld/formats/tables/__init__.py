"""Tables as people export them. Every row and every column is accounted for.

`delimited`, `workbook` and `records` each make a `Sheet`. `agents.read_table` turns one into a
roster, in steps that each have a file here. A step that removes rows must say why.
"""
