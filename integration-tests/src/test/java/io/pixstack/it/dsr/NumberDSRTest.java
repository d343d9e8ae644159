package io.pixstack.it.dsr;

class NumberDSRTest extends CoreScenarios<NumberPlug.Id> {
    NumberDSRTest() {
        super(new NumberPlug());
    }
}
