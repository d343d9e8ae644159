package io.pixstack.it.dsr;

class NumberDSRTest extends FlagScenarios<NumberPlug.Id> {
    NumberDSRTest() {
        super(new NumberPlug());
    }
}
