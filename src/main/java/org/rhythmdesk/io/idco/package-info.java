/** The HL7 v2 messages in which monitor portals send transmissions: IHE's IDCO profile, PCD-09. */
@NullMarked
package org.rhythmdesk.io.idco;

import org.jspecify.annotations.NullMarked;
