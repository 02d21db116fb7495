"""Whether any parameter values give a limit cycle: criteria against one, and a search for one."""
