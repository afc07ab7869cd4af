package org.rhythmdesk.denoise.estimate;

/**
 * What was done to one beat.
 *
 * @param kind the group of like beats that it was fused with, from 1; 0 if it was only smoothed
 * @param gain how much of its own samples it kept, from 0 (all from other beats) to 1 (nothing from them)
 * @param novelty its squared distance from what the other beats predicted, over what noise explains; about 1 if usual
 */
public record BeatFusion(double seconds, int kind, double gain, double novelty) {}
