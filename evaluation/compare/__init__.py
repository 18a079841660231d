"""Every consensus method on the same results, each laboratory's influence, and advice on the choice."""
