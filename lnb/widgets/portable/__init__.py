"""The explorer for notebooks that cannot run the full one."""
