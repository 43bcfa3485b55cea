"""All of Qt. `shell` puts the `pages` together over the `state`; the other folders hold what pages are made of."""
