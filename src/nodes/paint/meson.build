nodes = [
]
