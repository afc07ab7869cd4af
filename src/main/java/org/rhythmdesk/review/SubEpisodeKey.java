package org.rhythmdesk.review;

/** A sub-episode: its episode, and its place there from zero. */
public record SubEpisodeKey(long episodeId, int ordinal) {}
