"""From the sound of a singer to a mark for each swara. Nothing here touches a device or the screen."""
