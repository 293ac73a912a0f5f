nodes = []
