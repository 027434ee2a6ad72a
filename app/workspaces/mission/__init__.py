"""Will she finish the mission? The Mission workspace."""
