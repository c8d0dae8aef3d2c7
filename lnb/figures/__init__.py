"""Pictures that need no browser, and the ledger of what the papers claim."""
