"""The local web app. It calls the layers above it, and does no gear math."""
