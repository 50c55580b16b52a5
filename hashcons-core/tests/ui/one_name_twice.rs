use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Request {
    HttpGet,
    HTTPGet,
}

fn main() {
    let _ = Request::http_get();
}
