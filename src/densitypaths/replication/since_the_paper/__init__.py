"""Beyond the paper: do its three applications hold after their samples end? (figure S1)"""
