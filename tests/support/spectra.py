"""Comparing how much detail of each size two pictures have."""

import numpy as np

N_RINGS = 16


def spectrum(image):
    """The power in rings of frequency up to half a cycle a pixel, in decibels."""
    grey = np.atleast_3d(image).mean(axis=2)
    height, width = grey.shape
    window = np.outer(np.hanning(height), np.hanning(width))
    power = np.abs(np.fft.fft2((grey - grey.mean()) * window)) ** 2
    radius = np.hypot(*np.meshgrid(np.fft.fftfreq(width), np.fft.fftfreq(height)))
    rings = (radius * 2 * N_RINGS).astype(int)
    return 10 * np.log10([power[rings == ring].mean() for ring in range(N_RINGS)])


def spectral_distance(a, b):
    return float(np.sqrt(np.mean((spectrum(a) - spectrum(b)) ** 2)))
