/** The pipeline from a recording to beats, noise, suggestions and an opinion. */
@NullMarked
package org.rhythmdesk.analysis;

import org.jspecify.annotations.NullMarked;
