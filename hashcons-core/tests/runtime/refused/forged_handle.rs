use hashcons_core::Hc;

fn main() {
    let _: Hc<u8> = Hc(Default::default());
}
