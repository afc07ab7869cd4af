/** An episode's result for the medical record: as an HL7 v2 message or a FHIR bundle, to a file or to the outbox. */
@NullMarked
package org.rhythmdesk.report.exchange;

import org.jspecify.annotations.NullMarked;
