package io.pixstack.it.dsr;

class NumberDSRTest extends AcknowledgementScenarios<NumberPlug.Id> {
    NumberDSRTest() {
        super(new NumberPlug());
    }
}
