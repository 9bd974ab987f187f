"""Convex QP: E04NKF's reduced-gradient method, and the choice between it and the barrier."""
