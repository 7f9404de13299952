"""Moving to gramdev.runtime.warmup."""

from gramdev.runtime.warmup import engine_once_ready, engine_soon, is_warm, warm_up_in_background

__all__ = ["engine_once_ready", "engine_soon", "is_warm", "warm_up_in_background"]
