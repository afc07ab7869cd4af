/** The atlas's two-dimensional map: t-SNE, and DBSCAN on it. */
@NullMarked
package org.rhythmdesk.rhythm.map;

import org.jspecify.annotations.NullMarked;
