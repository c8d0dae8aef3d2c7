"""The papers' figures and tables, and the ledger of what they claim."""
