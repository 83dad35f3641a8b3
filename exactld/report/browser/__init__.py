"""What a browser shows of a result, on the live page and in a saved one."""
