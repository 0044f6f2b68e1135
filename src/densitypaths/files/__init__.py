"""Reading tables and dates as people save them."""
