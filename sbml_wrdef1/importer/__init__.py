"""From what the user has to the network as written, Y_s and W, and obstacles."""
