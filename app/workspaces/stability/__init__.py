"""Will she float? The Stability workspace."""
