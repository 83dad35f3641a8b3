"""The exact methods again, each doing once the work that many quotas have in common.

`members.quota` is the highest of the quotas. Every method gives a list of counts for each quota.
"""
