"""The product tree, which exact counts and bounds share, over any kind of coefficient."""
