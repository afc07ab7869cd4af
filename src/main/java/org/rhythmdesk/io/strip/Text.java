package org.rhythmdesk.io.strip;

/** Words that stand together on one line; {@code y} is the middle of their height. */
public record Text(String words, double left, double right, double y, double height) {
    public double middle() {
        return (left + right) / 2;
    }
}
