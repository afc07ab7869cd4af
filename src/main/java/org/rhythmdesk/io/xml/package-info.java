/** Safe reading of XML, for the formats that are written in it. */
@NullMarked
package org.rhythmdesk.io.xml;

import org.jspecify.annotations.NullMarked;
